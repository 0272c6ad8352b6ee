<?xml version="1.0" encoding="utf-8"?>
<key id="54267bb7-c000-49c0-9452-92102dde0d94" version="1">
  <creationDate>2025-12-20T00:37:07.2145437Z</creationDate>
  <activationDate>2025-12-20T00:37:07.2145437Z</activationDate>
  <expirationDate>2026-03-20T00:37:07.2145437Z</expirationDate>
  <descriptor deserializerType="Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel.AuthenticatedEncryptorDescriptorDeserializer, Microsoft.AspNetCore.DataProtection, Version=10.0.0.0, Culture=neutral, PublicKeyToken=adb9793829ddae60">
    <descriptor>
      <encryption algorithm="AES_256_CBC" />
      <validation algorithm="HMACSHA256" />
      <masterKey p4:requiresEncryption="true" xmlns:p4="http://schemas.asp.net/2015/03/dataProtection">
        <!-- Warning: the key below is in an unencrypted form. -->
        <value>OZ2hlJlweoPuQ2HyqPBduBeEwyd03YIe9ONJ3tet+4ve7ATZ48ZaWIsUZgN5urfcnCQ1vPbltBq57ooHpd4mJA==</value>
      </masterKey>
    </descriptor>
  </descriptor>
</key>
<?xml version="1.0" encoding="utf-8"?>
<key id="15ab8a69-6db9-4eed-a764-58d7d5539d4e" version="1">
  <creationDate>2025-12-20T00:21:59.8290232Z</creationDate>
  <activationDate>2025-12-20T00:21:59.8290232Z</activationDate>
  <expirationDate>2026-03-20T00:21:59.8290232Z</expirationDate>
  <descriptor deserializerType="Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel.AuthenticatedEncryptorDescriptorDeserializer, Microsoft.AspNetCore.DataProtection, Version=10.0.0.0, Culture=neutral, PublicKeyToken=adb9793829ddae60">
    <descriptor>
      <encryption algorithm="AES_256_CBC" />
      <validation algorithm="HMACSHA256" />
      <masterKey p4:requiresEncryption="true" xmlns:p4="http://schemas.asp.net/2015/03/dataProtection">
        <!-- Warning: the key below is in an unencrypted form. -->
        <value>xWc8fb/w73131bv3E0OqNYp3m/AZ+kW5yPKzqfekoHNx/vVdpnswmP0qkngNXBZOgpPo/wko+dFuy0GLfx5WSg==</value>
      </masterKey>
    </descriptor>
  </descriptor>
</key>
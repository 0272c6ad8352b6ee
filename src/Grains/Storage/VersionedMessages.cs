using System.Text.Json;
using System.Text.Json.Serialization;
using BlindMean.Contracts;

namespace BlindMean.Grains.Storage;

/// <summary>
/// JSON messages between processes, versioned as stored records are. The first release skips members that it does not know,
/// so its silo would take a definition with noise for one without. A message that uses something new therefore travels as
/// <c>[version, message]</c>, which that release cannot read at all.
/// </summary>
internal sealed class VersionedMessages : JsonConverterFactory
{
    public static JsonSerializerOptions Options { get; } = new(WireJson.Options) { Converters = { new VersionedMessages() } };

    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IJsonMessage));

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert))!;

    private sealed class Converter<T> : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.StartArray)
            {
                return StoredJson.Read<T>(ref reader);
            }

            reader.Read();
            if (reader.GetInt32() > StoredJson.Newest)
            {
                throw new JsonException($"A newer release sent this {typeof(T).Name}. Finish the upgrade.");
            }

            reader.Read();
            var message = StoredJson.Read<T>(ref reader);
            reader.Read();
            return message;
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            var json = StoredJson.Write(value, out var version);
            if (version == 1)
            {
                writer.WriteRawValue(json, skipInputValidation: true);
                return;
            }

            writer.WriteStartArray();
            writer.WriteNumberValue(version);
            writer.WriteRawValue(json, skipInputValidation: true);
            writer.WriteEndArray();
        }
    }
}

using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using BlindMean.Hosting.Configuration;
using BlindMean.Protocol;

namespace BlindMean.Service.Tests.Released;

/// <summary>What the last release offered, as kept in tests/released, and the same things as they are today.</summary>
internal static class Snapshots
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web) { WriteIndented = true, NewLine = "\n" };

    public static string PathOf(string file) => Checkout.PathOf($"tests/released/{file}");

    public static JsonNode ReleasedOpenApi() => JsonNode.Parse(File.ReadAllText(PathOf("openapi.json")));

    public static CommandShape ReleasedCommandLine() =>
        JsonSerializer.Deserialize<CommandShape>(File.ReadAllText(PathOf("command-line.json")), Json);

    public static async Task<Reply> TodaysOpenApi() => await (await Stores.Admin()).Get("/swagger/v1/swagger.json");

    public static CommandShape TodaysCommandLine() => CommandShape.Of(Cli.Commands.TopCommand.Create());

    public static IEnumerable<string> TodaysFaultCodes() => typeof(FaultCode).GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(field => field.GetValue(null)).OfType<FaultCode>().Select(code => code.Name).Order(StringComparer.Ordinal);

    public static IEnumerable<string> TodaysSettings() => SettingsOf(typeof(Settings), "BlindMean").Order(StringComparer.Ordinal);

    private static IEnumerable<string> SettingsOf(Type type, string name)
    {
        if (type.IsValueType || type == typeof(string) || type.IsArray)
        {
            return [name];
        }

        return type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => property.CanWrite)
            .SelectMany(property => SettingsOf(property.PropertyType, $"{name}:{property.Name}"));
    }
}

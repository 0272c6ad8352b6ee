using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Released;

/// <summary>
/// An object of the released client library, loaded beside today's. The two have no types in common, so arguments and answers
/// cross as JSON, which the release's own serializer reads and writes.
/// </summary>
internal sealed class ReleasedClient(object target, JsonSerializerOptions json)
{
    /// <summary>Calls an asynchronous method, with defaults for the arguments left off. A list is read to its end.</summary>
    public async Task<JsonNode> Call(string method, params object[] arguments)
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        var called = target.GetType().GetMethod(method);
        var values = called.GetParameters().Select(parameter => ValueFor(parameter, arguments, patience.Token));
        var answer = called.Invoke(target, BindingFlags.DoNotWrapExceptions, null, [.. values], null);
        if (answer is IAsyncEnumerable<object> items)
        {
            return JsonSerializer.SerializeToNode(await items.ToListAsync(patience.Token), json);
        }

        await (Task)answer;
        return JsonSerializer.SerializeToNode(called.ReturnType.GetProperty("Result")?.GetValue(answer), json);
    }

    /// <summary>Expects the call to throw the library's own exception, with this code.</summary>
    public async Task Refuses(string code, string method, params object[] arguments)
    {
        var error = await Assert.ThrowsAnyAsync<Exception>(() => Call(method, arguments));
        Assert.True(code.Equals(error.GetType().GetProperty("Code")?.GetValue(error)), $"Expected {code}, got {error}");
    }

    private object ValueFor(ParameterInfo parameter, object[] arguments, CancellationToken patience)
    {
        if (parameter.Position < arguments.Length)
        {
            return JsonSerializer.SerializeToNode(arguments[parameter.Position]).Deserialize(parameter.ParameterType, json);
        }

        return parameter.ParameterType == typeof(CancellationToken) ? patience : parameter.DefaultValue;
    }

    /// <summary>The released assemblies, which have the same names as today's.</summary>
    public sealed class Library(string tool) : AssemblyLoadContext("released")
    {
        private readonly AssemblyDependencyResolver _resolver = new(tool);

        public ReleasedClient BlindMeanClient(User user) => Create("BlindMeanClient", user.Url, user.Key, null, null);

        public ReleasedClient AgentClient() =>
            Create("AgentClient", TypeOf("Client", "SecretStore").GetMethod("InMemory").Invoke(null, null), null, null);

        protected override Assembly Load(AssemblyName assemblyName) =>
            _resolver.ResolveAssemblyToPath(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;

        private ReleasedClient Create(string type, params object[] arguments) => new(
            Activator.CreateInstance(TypeOf("Client", type), arguments),
            (JsonSerializerOptions)TypeOf("Contracts", "WireJson").GetProperty("Options").GetValue(null));

        private Type TypeOf(string project, string name) =>
            LoadFromAssemblyName(new AssemblyName($"BlindMean.{project}")).GetType($"BlindMean.{project}.{name}", throwOnError: true);
    }
}

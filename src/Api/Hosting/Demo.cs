using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using BlindMean.Api.Access;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Hosting.Configuration;
using BlindMean.Protocol;

namespace BlindMean.Api.Hosting;

/// <summary>Runs examples/ieee14 against this very process, over HTTP, as a tenant and its agents would.</summary>
internal sealed class Demo(HttpClient http)
{
    public const string Flag = "--demo";

    public static async Task Run(WebApplication app, TextWriter output)
    {
        var address = new UriBuilder(app.Urls.First());
        address.Host = address.Host is "0.0.0.0" or "[::]" ? "localhost" : address.Host;
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address.Uri };
        var demo = new Demo(http);
        await demo.UntilReady(app.Lifetime.ApplicationStopping);
        var key = await demo.TenantKey(app.Services.GetRequiredService<OperatorKeys>());
        await demo.Average(key, output);
        await output.WriteLineAsync($"""

            Console:    {address.Uri}
            Swagger UI: {address.Uri}swagger
            Tenant key: {key}

            Still serving. Press Ctrl+C to stop.
            """);
    }

    private static T Example<T>(string file)
        where T : class
    {
        using var content = new MemoryStream();
        typeof(Demo).Assembly.GetManifestResourceStream($"ieee14/{file}")!.CopyTo(content);
        try
        {
            return StrictJson.Read<T>(content.ToArray());
        }
        catch (RefusedException refusal)
        {
            throw new StartupException($"examples/ieee14/{file}: {refusal.Message}");
        }
    }

    /// <summary>The API of a cluster listens before it has found a silo.</summary>
    private async Task UntilReady(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            using var health = await http.GetAsync("health/ready", CancellationToken.None);
            if (health.IsSuccessStatusCode)
            {
                return;
            }

            await Task.Delay(TimeSpan.FromSeconds(1), stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        throw new StartupException("Stopped before the cluster was ready, so the demo did not run.");
    }

    private async Task Average(string key, TextWriter output)
    {
        var session = await Call<Session>(HttpMethod.Post, "v1/sessions", key, Example<SessionSpec>("session.json"));
        var path = $"v1/sessions/{session.Id}";
        var tokens = (await Call<Page<Invitation>>(HttpMethod.Get, $"{path}/invitations", key)).Items.ToDictionary(
            seat => seat.Agent, seat => seat.Token);
        foreach (var input in Example<InputBatch>("inputs.json").Inputs)
        {
            await Call<Receipt>(HttpMethod.Put, $"{path}/input", tokens[input.Agent], new Input { Values = input.Values });
        }

        await Call<Session>(HttpMethod.Post, $"{path}/close", key);
        session = await Call<Session>(HttpMethod.Get, $"{path}?wait=60", key);
        var transcript = await Call<Transcript>(HttpMethod.Get, $"{path}/transcript", key);

        await output.WriteLineAsync($"\n{session.Name}: {session.Result!.Count} agents each sent a value with a token of their own.");
        await output.WriteLineAsync($"Consensus saw only these masked values, which add up modulo {transcript.Lanes[0].Modulus}:\n");
        foreach (var entry in transcript.Items)
        {
            await output.WriteLineAsync($"  agent {entry.Agent,-3} {entry.Masked[0],20}");
        }

        foreach (var (name, field) in session.Result.Fields)
        {
            await output.WriteLineAsync($"\n{name}: mean {field.Mean}, sum {field.Sum}");
        }

        await output.WriteLineAsync($"Privacy: {session.Privacy.Summary}");
    }

    /// <summary>The first tenant's key, unless there is none or it has been revoked.</summary>
    private async Task<string> TenantKey(OperatorKeys keys)
    {
        if (keys.FirstTenantKey is { } first)
        {
            using var probe = await Send(HttpMethod.Get, "v1/sessions?limit=1", first, null);
            if (probe.StatusCode != HttpStatusCode.Unauthorized)
            {
                return first;
            }
        }

        return (await Call<Tenant>(HttpMethod.Post, "v1/tenants", keys.AdminKey!, new TenantSpec { Name = "Demo" })).ApiKey!;
    }

    private async Task<T> Call<T>(HttpMethod method, string path, string key, object? body = null)
    {
        using var response = await Send(method, path, key, body);
        var json = await response.Content.ReadAsByteArrayAsync();
        return response.IsSuccessStatusCode
            ? JsonSerializer.Deserialize<T>(json, WireJson.Options)!
            : throw new StartupException(
                $"The demo's {method} /{path} was refused. {JsonSerializer.Deserialize<Problem>(json, WireJson.Options)!.Detail}");
    }

    private async Task<HttpResponseMessage> Send(HttpMethod method, string path, string key, object? body)
    {
        using var request =
            new HttpRequestMessage(method, path) { Content = body is null ? null : JsonContent.Create(body, options: WireJson.Options) };
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", key);
        return await http.SendAsync(request);
    }
}

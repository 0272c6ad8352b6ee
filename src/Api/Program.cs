using BlindMean.Api.Hosting;
using BlindMean.Hosting.Configuration;
using Microsoft.AspNetCore.Connections;

if (args is ["--help" or "-h" or "-?"])
{
    Console.WriteLine(ServerHelp.Text);
    return 0;
}

try
{
    await using var app = ApiHost.Build([.. args.Where(argument => argument != Demo.Flag)]);
    await app.StartAsync();
    if (args.Contains(Demo.Flag))
    {
        await Demo.Run(app, Console.Out);
    }

    await app.WaitForShutdownAsync();
    return 0;
}
catch (Exception exception) when (exception is StartupException or IOException { InnerException: AddressInUseException })
{
    await Console.Error.WriteLineAsync(exception is IOException ? $"{exception.Message} Choose another with --urls." : exception.Message);
    return 1;
}

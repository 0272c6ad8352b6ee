using System.CommandLine;
using BlindMean.Cli;
using BlindMean.Cli.Commands;

// With response files off, an argument that starts with @ is only text.
var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
return await Failures.Run(TopCommand.Create().Parse(args is [] ? ["--help"] : args, configuration));

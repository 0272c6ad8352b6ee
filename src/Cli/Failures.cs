using System.CommandLine;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Cli;

/// <summary>Runs a command, and turns each way that it can fail into a message and an exit code.</summary>
internal static class Failures
{
    private const int Failed = 1;
    private const int Misused = 2;
    private const int Interrupted = 130;
    private const int MaxShown = 20;

    public static async Task<int> Run(ParseResult parsed)
    {
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            parsed.Errors.ToList().ForEach(error => Terminal.Error(error.Message.ReplaceLineEndings("").Replace('\t', ' ')));
            Terminal.Note($"See: blindmean {(parsed.CommandResult.Parent is null ? "" : $"{parsed.Tokens[0].Value} ")}--help");
            return Misused;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (SessionFailedException failure)
        {
            parsed.Print(failure.Session, SessionView.Show);
            return Report(parsed, failure.Code, failure.Message, []);
        }
        catch (BlindMeanException failure)
        {
            if (failure is ProblemException { Problem: var problem })
            {
                parsed.Print(problem, _ => { });
            }

            return Report(parsed, failure.Code, failure.Message, failure.Faults);
        }
        catch (RefusedException refusal)
        {
            return Report(parsed, refusal.Code, refusal.Message, refusal.Faults);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Report(parsed, FaultCode.FileError, error.Message, []);
        }
        catch (OperationCanceledException)
        {
            Terminal.Note("Interrupted.");
            return Interrupted;
        }
    }

    private static int Report(ParseResult parsed, string code, string message, IReadOnlyList<Fault> faults)
    {
        if (faults.Count == 0)
        {
            Terminal.Error($"{message} [{code}]");
        }

        foreach (var fault in faults.Take(MaxShown))
        {
            Terminal.Error($"{fault.Place}: {fault.Message} {fault.Fix} [{fault.Code}]");
        }

        if (faults.Count > MaxShown)
        {
            Terminal.Note($"And {(faults.Count == Faults.MaxListed ? "at least " : "")}{faults.Count - MaxShown} more.");
        }

        ServiceHint.ShowIfNeeded(parsed, code);
        return Failed;
    }
}

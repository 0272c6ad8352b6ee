using Spectre.Console;

namespace BlindMean.Cli.Output;

/// <summary>Counts finished pieces of work: as a bar on a terminal, and otherwise as a line for each tenth.</summary>
internal static class Tally
{
    /// <param name="work">Gets the action to call with the pieces that it has finished since its last call.</param>
    public static Task Show(string pieces, int total, Func<Action<int>, Task> work)
    {
        var done = 0;
        if (Console.IsErrorRedirected)
        {
            return work(more =>
            {
                var now = Interlocked.Add(ref done, more);
                if (10L * now / total > 10L * (now - more) / total)
                {
                    Terminal.Note($"{now:N0} of {total:N0} {pieces}");
                }
            });
        }

        ProgressColumn[] columns = [new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn(), new RemainingTimeColumn()];
        return Terminal.Errors.Progress().AutoClear(true).Columns(columns).StartAsync(display =>
        {
            var bar = display.AddTask($"0 of {total:N0} {pieces}", maxValue: Math.Max(total, 1));
            return work(more =>
            {
                bar.Increment(more);
                bar.Description = $"{Interlocked.Add(ref done, more):N0} of {total:N0} {pieces}";
            });
        });
    }
}

namespace BlindMean.Client;

/// <summary>The sessions of one series that a member has agreed to answer. Years without a gap are one run.</summary>
/// <param name="Fingerprint">Of the series' terms.</param>
/// <param name="Runs">Ascending, and apart.</param>
/// <param name="UnderWay">Those among them that can still be resumed, each with the seat that began it.</param>
internal sealed record AnsweredNumbers(string Fingerprint, List<AnsweredNumbers.Run> Runs, Dictionary<int, string> UnderWay)
{
    public int Count => Runs.Sum(run => run.Last - run.First + 1);

    public bool Contains(int number) => Runs.Exists(run => run.First <= number && number <= run.Last);

    public AnsweredNumbers Begin(int number, string seat)
    {
        var before = Runs.Find(run => run.Last == number - 1);
        var after = Runs.Find(run => run.First - 1 == number);
        var joined = new Run(before?.First ?? number, after?.Last ?? number);
        return this with
        {
            Runs = [.. Runs.Where(run => run != before && run != after).Append(joined).OrderBy(run => run.First)],
            UnderWay = new(UnderWay) { [number] = seat },
        };
    }

    public AnsweredNumbers Finish(int number) => this with { UnderWay = UnderWay.Where(begun => begun.Key != number).ToDictionary() };

    public sealed record Run(int First, int Last);
}

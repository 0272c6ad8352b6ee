using BlindMean.Grains.Agents;

namespace BlindMean.Api.Sessions;

/// <summary>
/// What became of a batch's rows. An accepted row is only counted: a receipt that was kept until the batch's end would leave a gap
/// in the heap beside each new agent.
/// </summary>
internal sealed class Tally
{
    private readonly SortedDictionary<int, SubmissionOutcome> _skipped = [];

    public int Accepted { get; private set; }

    public int Rounded { get; private set; }

    public int RoundedToZero { get; private set; }

    /// <summary>In the order of the rows.</summary>
    public IEnumerable<SubmissionOutcome> Skipped => _skipped.Values;

    public string[] AgentsSkippedAs(Admission reason) =>
        [.. Skipped.Where(outcome => outcome.Admission == reason).Select(outcome => outcome.Receipt.Agent)];

    /// <summary>Any thread may call it.</summary>
    public void Add(int row, SubmissionOutcome outcome)
    {
        lock (_skipped)
        {
            if (outcome.Admission != Admission.Counted)
            {
                _skipped.Add(row, outcome);
                return;
            }

            Accepted++;
            Rounded += outcome.Receipt.Rounded ? 1 : 0;
            RoundedToZero += outcome.Receipt.RoundedToZero == true ? 1 : 0;
        }
    }
}

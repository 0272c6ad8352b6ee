using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;

namespace BlindMean.Grains.Agents;

/// <summary>Takes a hosted input or an upload, once. No answer depends on the value that is stored.</summary>
internal static class Intake
{
    public static async Task<SubmissionOutcome> Submit(AgentStore store, IMasking masking, Submission submission)
    {
        AgentPlace place;

        // Whether this is the first submission, or a repeat of it.
        bool stands;
        using (await store.Lock.Enter())
        {
            place = await store.LoadPlace();
            if (await StoreIfFirst(store, place, masking, submission))
            {
                stands = true;
            }
            else if (await store.Contribution.Read() is var stored && stored is { Input: null, Upload: null } && !place.HasEnded)
            {
                // Only masking stores shares without an input, and it begins after the close.
                return new SubmissionOutcome(Admission.Closed, new Receipt(place.Name, false));
            }
            else
            {
                var stub = stored?.Stub ?? (await store.Masked.Read())?.Stub ?? [];
                stands = ReceiptStub.Matches(stub, submission.IdempotencyKey, store.Key);
            }
        }

        // The cohort's mark is the commit point: a stored input counts if, and only if, it was marked before the close.
        var receipt = new Receipt(place.Name, submission.Rounded);
        if (!await store.Join())
        {
            return new SubmissionOutcome(Admission.Closed, receipt);
        }

        return new SubmissionOutcome(stands ? Admission.Counted : Admission.AlreadySubmitted, receipt);
    }

    private static async ValueTask<bool> StoreIfFirst(AgentStore store, AgentPlace place, IMasking masking, Submission submission)
    {
        if (await store.ReadBeforeJoining(place) is not null || !place.IsOpen)
        {
            return false;
        }

        var stub = submission.IdempotencyKey is null ? [] : ReceiptStub.For(submission.IdempotencyKey, store.Key);
        await store.Contribution.Write(masking.ContributionOf(submission, place) with { Stub = stub });
        return true;
    }
}

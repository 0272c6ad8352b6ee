using BlindMean.Api.Access;
using BlindMean.Api.Arrays;
using BlindMean.Api.Memory;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.Sessions;

/// <summary>Hosted inputs. Each goes straight to its agent's grain.</summary>
internal static class InputRoutes
{
    public const int MaxNamedAgents = 1_000;

    private const int RowsAtOnce = 128;

    private const string BatchExample = """
        {
          "inputs": [
            { "agent": "a", "values": { "load": 10 } },
            { "agent": "b", "values": { "load": 13.3 } },
            { "agent": "c", "values": { "load": 21.7 } }
          ]
        }
        """;

    public static void MapInputs(this IEndpointRouteBuilder sessions)
    {
        sessions.MapPost("/{id}/inputs", SubmitMany).Allow(KeyKind.Tenant)
            .Takes<InputBatch>(BatchExample).TakesFile("text/csv", "agent,load\na,10\nb,13.3\nc,21.7\n")
            .Doc(
                "submitInputs",
                "2. Submit inputs as the tenant",
                "For gateways and trials: JSON, or a CSV or xlsx table with an agent column. "
                    + "Every row is checked before any is stored, and sending the batch again is safe.")
            .Refuses(FaultCode.UnknownAgent, FaultCode.OutOfBounds, FaultCode.InputsClosed, FaultCode.WrongTrust);
        sessions.MapPut("/{id}/input", SubmitOwn).Allow(KeyKind.Agent).Takes<Input>("""{ "values": { "load": 21.7 } }""").IsIdempotent()
            .TakesBytes().CountsRefusals()
            .Doc(
                "submitInput",
                "Submit one agent's input",
                "Authorize with the agent's token, from the invitations. "
                    + "A 200 means that the input is on disk and will be counted. The first input stands. "
                    + InputBody.Description)
            .Refuses(FaultCode.OutOfBounds, FaultCode.AlreadySubmitted, FaultCode.InputsClosed, FaultCode.WrongTrust);
    }

    public static Ok<Receipt> ToReceipt(this SubmissionOutcome outcome) => outcome.Admission switch
    {
        Admission.Counted => TypedResults.Ok(outcome.Receipt),
        Admission.AlreadySubmitted => throw Refusals.AlreadySubmitted(),
        _ => throw Refusals.InputsClosed(),
    };

    /// <summary>Gives the caller's values to its agent.</summary>
    /// <param name="bytes">The size of the body that held them.</param>
    public static async Task<Ok<Receipt>> Submit(
        SessionScope session, IReadOnlyDictionary<string, InputValue> values, string? key, HeavyWork heavy, int bytes)
    {
        await session.Memory.ReserveInAll(WorkCost.OfInput(session.Profile.Lanes.Ring));
        var faults = new Faults();
        var input = await heavy.Run(bytes, () => session.Profile.Lanes.Encode(values, "values", faults));

        // A later input gets the same answer whatever its value, and is never stored, so it may go on without one.
        if (input is null && !await session.CallerHasJoined())
        {
            faults.ThrowIfAny();
        }

        return (await session.OwnAgent.SubmitInput(input, key)).ToReceipt();
    }

    private static async Task<Ok<Receipt>> SubmitOwn(
        SessionScope session, HttpRequest request, RequestBodies bodies, HeavyWork heavy, Limits limits)
    {
        session.Profile.Form.RoundToSend(Role.Participant, Message.Input);
        var body = await bodies.Input(request, session.Definition.Fields);
        var key = Idempotency.KeyOf(request);
        var input = await body.Read(heavy, limits, values => new Input { Values = values });
        return await Submit(session, input.Values, key, heavy, body.Size);
    }

    private static async Task<Ok<BatchReceipt>> SubmitMany(
        SessionScope session,
        HttpRequest request,
        [AsParameters] FileQuery file,
        RequestBodies bodies,
        HeavyWork heavy,
        Limits limits,
        SessionCohorts cohorts,
        FanOut fanOut)
    {
        session.Profile.Form.RoundToSend(Role.Participant, Message.Input);
        Query.RefuseUnknown(request, FileQuery.Names);
        var body = await bodies.File(request, valuesInARow: session.Definition.Fields.Count);
        var key = Idempotency.KeyOf(request);
        var indices = (await cohorts.Names(session.Profile)).Indices;
        var lanes = session.Profile.Lanes;
        var atOnce = await session.Memory.ReserveForInputs(Math.Min(RowsAtOnce, indices.Count), lanes.Ring.ByteLength);
        var batch = await session.Grain.CountingFaults(() => heavy.Run(
            body.Length, () => Batch.Read(body, request.HasJsonContentType(), file.ToOptions(), lanes, indices, limits)));

        var tally = new Tally();
        await fanOut.ForEach(batch.Rows.Count, atOnce, async at =>
        {
            var (agent, row, input) = batch.Rows[at];
            tally.Add(at, await session.Agent(agent).SubmitInput(input ?? await Batch.EncodeAgain(row, lanes, heavy), key));
        });
        await session.Grain.CountSkipped(tally.Skipped);
        var (repeated, late) = (tally.AgentsSkippedAs(Admission.AlreadySubmitted), tally.AgentsSkippedAs(Admission.Closed));

        // A refusal must mean that nothing was counted, so a batch that straddles the close is answered row by row.
        if (late.Length > 0 && tally.Accepted == 0)
        {
            throw Refusals.InputsClosed();
        }

        return TypedResults.Ok(new BatchReceipt
        {
            Accepted = tally.Accepted,
            AlreadySubmitted = repeated.Length,
            AlreadySubmittedAgents = repeated is [] ? null : [.. repeated.Take(MaxNamedAgents)],
            Rounded = tally.Rounded,
            RoundedToZero = tally.RoundedToZero > 0 ? tally.RoundedToZero : null,
            TooLate = late is [] ? null : late,
            Notes = batch.Notes,
        });
    }
}

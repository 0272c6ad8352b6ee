namespace BlindMean.Protocol.Series;

/// <summary>Why a series has no session for a reading or a caller.</summary>
public static class SeriesRefusals
{
    public static RefusedException NoSchedule(string place) =>
        new(FaultCode.NoSchedule, place, "The series has no schedule, so a time names no session.", "Give the session's number.");

    public static RefusedException HasSchedule() => new(
        FaultCode.HasSchedule,
        "series",
        "This series has a schedule, which opens its sessions.",
        "Send a reading, or ask for the period's session with GET /v1/series/{id}/sessions/{number}?wait=30.");

    public static RefusedException NoSuchPeriod(string place, Timetable? timetable) => new(
        FaultCode.NoSuchPeriod,
        place,
        timetable is null
            ? "Sessions are numbered from 1."
            : $"It lies outside the schedule, whose period 1 starts at {Timetable.Format(timetable.Schedule.Start)}.",
        "Check it. For older readings, create a series with an earlier start.");

    public static RefusedException TooEarly(string place, int number, Timetable? timetable) => timetable is null
        ? new(FaultCode.TooEarly, place, $"Session {number} has not opened.", "Send it again once the organiser has opened that session.")
        : new(
            FaultCode.TooEarly,
            place,
            $"Period {number} does not begin until {Timetable.Format(timetable.StartOf(number))}.",
            "Check the clock and its offset from UTC, or send it again then.");

    public static RefusedException PeriodClosed(int number, Timetable timetable) => new(
        FaultCode.InputsClosed,
        "session",
        $"Period {number} closed at {Timetable.Format(timetable.CloseOf(number))}, and this input is not in it.",
        "To take readings this late, create a series with a longer graceSeconds.");

    public static RefusedException SessionErased(int number) => new(
        FaultCode.InputsClosed,
        "session",
        $"Session {number} has ended and been erased, so this call stored nothing.",
        "Read its row in the series' results.");

    public static RefusedException NotAMember(int number) => new(
        FaultCode.NotAMember,
        "session",
        $"Session {number} runs on a graph that this member is not in.",
        "A change of graph holds for the sessions that open after it. Ask the organiser.");

    public static RefusedException NotOpened(int number) =>
        new(FaultCode.NotOpened, "path", $"Session {number} has not opened.", "Ask again, with ?wait=30.");

    public static RefusedException NoSession(int number) => new(
        FaultCode.NotFound,
        "path",
        $"There is no session {number} to be had: its period closed without one, it has been erased, or this member is not in it.",
        "The series' results have a row for each session that there was.");
}

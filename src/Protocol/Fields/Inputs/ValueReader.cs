using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Fields;

/// <summary>Turns one agent's values into steps. Its faults name the place and the public bound, never the value.</summary>
internal sealed class ValueReader(string place, Faults faults)
{
    /// <summary>The position of a value that is not in a vector.</summary>
    public const int Alone = -1;

    // Of the numbers read since the last EndValue.
    private bool _anyRounded;
    private bool _anyNotZero;

    /// <summary>The faults of this input alone.</summary>
    public int FaultCount { get; private set; }

    public bool HasRounded { get; private set; }

    public bool HasRoundedToZero { get; private set; }

    /// <summary>Follows a number, or a vector's last position: rounding to zero is judged on a field's whole value.</summary>
    public void EndValue()
    {
        HasRounded |= _anyRounded;
        HasRoundedToZero |= _anyRounded && !_anyNotZero;
        (_anyRounded, _anyNotZero) = (false, false);
    }

    public UInt128 ReadNumber(Field field, JsonElement json, int position)
    {
        var decimals = field.Grid.Decimals;
        Rounded value = default;
        var isNumber = json.ValueKind switch
        {
            JsonValueKind.Number => Rounding.TryRound(JsonMarshal.GetRawUtf8Value(json), decimals, out value),
            JsonValueKind.String => TryRoundString(json, decimals, out value),
            _ => false,
        };
        return Accept(field, isNumber, value, position);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UInt128 ReadNumber(Field field, double number, int position) =>
        Accept(field, Rounding.TryRound(number, field.Grid.Decimals, out var value), value, position);

    /// <inheritdoc cref="VectorRounding.Leading"/>
    /// <returns>How many those are.</returns>
    public int ReadLeading(Field field, ReadOnlySpan<double> numbers, Span<long> steps)
    {
        var (count, anyRounded, anyNotZero) = VectorRounding.Leading(field.Grid, numbers, steps);
        _anyRounded |= anyRounded;
        _anyNotZero |= anyNotZero;
        return count;
    }

    /// <summary>The option's position. A JSON number stands for its text, so that a rating may be sent as 4 or "4".</summary>
    public int ReadOption(Field field, JsonElement json)
    {
        var text = json.ValueKind switch
        {
            JsonValueKind.String => TextOf(json),
            JsonValueKind.Number => json.GetRawText(),
            _ => null,
        };
        if (text is not null && field.Options.TryGetValue(text, out var option))
        {
            return option;
        }

        var options = Names.List(field.Spec.Options!);
        Refuse(FaultCode.UnknownOption, field.Name, "is not one of its options", $"Pick one of {options}, spelled exactly so.");
        return 0;
    }

    public void Refuse(FaultCode code, string name, string problem, string fix, int position = Alone)
    {
        FaultCount++;
        var at = Place.Of(place, name) + (position == Alone ? "" : $"[{position}]");
        faults.Add(code, at, $"The value of {Faults.Quote(name)} {problem}.", fix);
    }

    private static bool TryRoundString(JsonElement json, int decimals, out Rounded value)
    {
        var raw = JsonMarshal.GetRawUtf8Value(json)[1..^1];
        if (!raw.Contains((byte)'\\'))
        {
            return Rounding.TryRound(raw, decimals, out value);
        }

        var isNumber = ExactNumber.TryParse(TextOf(json), out var number);
        value = Rounding.Of(number, decimals);
        return isNumber;
    }

    /// <summary>Null for invalid UTF-8 or half a surrogate pair, which the JSON parser lets through until now.</summary>
    private static string? TextOf(JsonElement json)
    {
        try
        {
            return json.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private UInt128 Accept(Field field, bool isNumber, in Rounded value, int position)
    {
        var grid = field.Grid;
        if (!isNumber || grid.IsBelow(value) || grid.IsAbove(value))
        {
            RefuseNumber(field, isNumber, grid.IsBelow(value), position);
            return 0;
        }

        _anyRounded |= value.Excess != 0;
        _anyNotZero |= value.Units != 0;
        return grid.StepOf(value);
    }

    private void RefuseNumber(Field field, bool isNumber, bool isBelow, int position)
    {
        if (!isNumber)
        {
            const string Fix = "Write a finite decimal such as 21.7, with no unit or thousands separator.";
            Refuse(FaultCode.NotANumber, field.Name, "is not a number", Fix, position);
            return;
        }

        var (problem, bound) = isBelow
            ? ($"is below the minimum {field.Spec.Min}", "lower min")
            : ($"is above the maximum {field.Spec.Max}", "higher max");
        Refuse(FaultCode.OutOfBounds, field.Name, problem, $"Correct it, or ask the organiser for a {bound}.", position);
    }
}

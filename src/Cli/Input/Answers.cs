using System.Text;
using System.Text.Json;
using BlindMean.Cli.Output;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;

namespace BlindMean.Cli.Input;

/// <summary>A participant's values: those given with --value, and the rest from standard input.</summary>
internal sealed class Answers(IReadOnlyDictionary<string, FieldSpec> fields)
{
    private readonly Dictionary<string, InputValue> _values = [];

    public IReadOnlyDictionary<string, InputValue> Values => _values;

    /// <param name="assignment"><c>name=value</c>. Names and options may hold = themselves, so the longest name that fits wins.</param>
    public void Assign(string assignment, string place)
    {
        var name = fields.Keys.Where(field => assignment.StartsWith($"{field}=", StringComparison.Ordinal)).MaxBy(field => field.Length)
            ?? throw new RefusedException(
                FaultCode.UnknownField, place, "It names no field.", $"Write name=value, for {Names.List([.. fields.Keys])}.");
        if (!_values.TryAdd(name, Parse(fields[name], assignment[(name.Length + 1)..])))
        {
            throw new RefusedException(FaultCode.DuplicateField, place, $"{Faults.Quote(name)} is given twice.", "Give each field once.");
        }

        Check(name).ThrowIfAny();
    }

    public void AskForTheRest()
    {
        // Whoever pipes values in sees no prompt, so with several fields a bare value could land in the wrong one.
        if (!Terminal.IsInteractive && fields.Count - _values.Count > 1)
        {
            while (_values.Count < fields.Count && Terminal.Ask("name=value: ") is { } line)
            {
                Assign(line, "standard input");
            }
        }

        foreach (var (name, field) in fields.Where(field => !_values.ContainsKey(field.Key)))
        {
            while (true)
            {
                _values[name] = Parse(field, Terminal.Ask($"{name} ({TermsView.Describe(field)}): ") ?? throw new RefusedException(
                    FaultCode.MissingValue, name, "It has no value.", "Give it with --value name=value."));
                if (Check(name) is not { Listed: [var fault, ..] } faults)
                {
                    break;
                }

                if (!Terminal.IsInteractive)
                {
                    faults.ThrowIfAny();
                }

                Terminal.Error($"{fault.Message} {fault.Fix}");
            }
        }
    }

    /// <summary>A vector is numbers between commas or white space, in optional brackets; or @ and a file of them.</summary>
    private static InputValue Parse(FieldSpec field, string text)
    {
        if (field.Type != FieldType.Vector)
        {
            return text;
        }

        var source = text.StartsWith('@') ? UserFiles.Read(text[1..], Encoding.UTF8.GetString).TrimStart('\ufeff') : text;
        var list = source.Trim().TrimStart('[').TrimEnd(']');
        var numbers = list.Contains(',')
            ? list.Split(',', StringSplitOptions.TrimEntries)
            : list.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        return new InputValue(JsonSerializer.SerializeToElement(numbers));
    }

    /// <summary>Checks one value as if its field were the only one, so that a slip is caught at its own prompt.</summary>
    private Faults Check(string name)
    {
        var alone = fields[name] with { WeightBy = null, WeightedOnly = null, RegressOn = null, GroupBy = null };
        var faults = new Faults();
        LanePlan.Restore(new Dictionary<string, FieldSpec> { [name] = alone }, new ReleaseSpec(AgentCount: 1))
            .Encode(new Dictionary<string, InputValue> { [name] = _values[name] }, "values", faults);
        return faults;
    }
}

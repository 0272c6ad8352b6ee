using System.Runtime.InteropServices;
using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Rings;

namespace BlindMean.Protocol.Fields;

/// <summary>Fills one agent's lanes.</summary>
internal static class InputEncoder
{
    /// <summary>A vector in the wrong unit is wrong a million times, and its first few positions say so as well.</summary>
    private const int MaxFaultsPerVector = 10;

    /// <summary>How often to try reading by blocks again, after a number that must be read alone.</summary>
    private const int BlockEvery = 32;

    public static EncodedInput? Encode(Layout layout, IReadOnlyDictionary<string, InputValue>? values, ValueReader reader)
    {
        var steps = new Steps(layout.Fields.Length);
        var vectors = new List<(Field Field, InputValue Value)>();
        foreach (var field in layout.Fields)
        {
            var value = values?.GetValueOrDefault(field.Name);
            if (value is null or { Doubles: null, Json.ValueKind: JsonValueKind.Null or JsonValueKind.Undefined })
            {
                RequireOptional(field, reader);
            }
            else if (field.Type == FieldType.Number)
            {
                steps[field] = reader.ReadNumber(field, value.Json, ValueReader.Alone);
                reader.EndValue();
            }
            else if (field.Type == FieldType.Choice)
            {
                steps[field] = (uint)reader.ReadOption(field, value.Json);
            }
            else if (HasLength(field, value, reader))
            {
                steps[field] = 0;
                vectors.Add((field, value));
            }
        }

        foreach (var name in (values?.Keys ?? []).Where(name => !layout.HasField(name)))
        {
            reader.Refuse(FaultCode.UnknownField, name, "belongs to no field of this session", "Remove it, or check its spelling.");
        }

        // Allocated only now, so that a small faulty request cannot cost megabytes.
        var element = reader.FaultCount == 0 ? layout.Ring.Zero() : null;
        foreach (var (field, value) in vectors)
        {
            ReadVector(field, value, reader, layout.Ring, element, StartOfSteps(layout, field));
            reader.EndValue();
        }

        if (element is null || reader.FaultCount > 0)
        {
            return null;
        }

        WriteTerms(layout, steps, element);
        return new EncodedInput(element, reader.HasRounded) { RoundedToZero = reader.HasRoundedToZero };
    }

    private static void RequireOptional(Field field, ValueReader reader)
    {
        if (!field.IsOptional)
        {
            reader.Refuse(FaultCode.MissingValue, field.Name, "is missing", "Give a value for every field that is not optional.");
        }
    }

    private static bool HasLength(Field field, InputValue value, ValueReader reader)
    {
        var length = value.Doubles?.Length ?? (value.Json.ValueKind == JsonValueKind.Array ? value.Json.GetArrayLength() : (int?)null);
        if (length == field.Spec.Length)
        {
            return true;
        }

        var code = length is null ? FaultCode.NotAVector : FaultCode.WrongLength;
        var problem = length is null ? "is not an array" : $"has length {length:N0}";
        reader.Refuse(code, field.Name, problem, $"Give an array of {field.Spec.Length:N0} numbers.");
        return false;
    }

    /// <summary>A vector with no plain sum keeps its steps in its weighted lanes, until they are multiplied there.</summary>
    private static int StartOfSteps(Layout layout, Field vector) =>
        layout[new Sum(vector.IsWeightedOnly ? Term.Weighted(vector) : Term.Value(vector))].Start;

    /// <param name="element">Null to check the positions without keeping them.</param>
    private static void ReadVector(Field field, InputValue value, ValueReader reader, Ring ring, byte[]? element, int start)
    {
        var tooMany = reader.FaultCount + MaxFaultsPerVector;
        var doubles = value.Doubles.GetValueOrDefault().Span;
        var items = doubles.IsEmpty ? value.Json.EnumerateArray() : default;
        var length = field.Spec.Length!.Value;
        var lanes = element is not null && !doubles.IsEmpty && start + length <= ring.NarrowLanes && BitConverter.IsLittleEndian
            ? MemoryMarshal.Cast<byte, long>(element.AsSpan()).Slice(start, length)
            : default;
        for (var i = 0; i < length && reader.FaultCount < tooMany; i++)
        {
            // The last position is always left for the step below.
            i += lanes.IsEmpty || i % BlockEvery != 0 ? 0 : reader.ReadLeading(field, doubles[i..^1], lanes[i..^1]);
            var step = doubles.IsEmpty && items.MoveNext()
                ? reader.ReadNumber(field, items.Current, i)
                : reader.ReadNumber(field, doubles[i], i);
            if (element is not null)
            {
                ring.Write(element, start + i, step);
            }
        }
    }

    /// <summary>Everything but the vectors' own steps, which are in place by now.</summary>
    private static void WriteTerms(Layout layout, Steps steps, byte[] element)
    {
        var ring = layout.Ring;
        foreach (var block in layout.Blocks)
        {
            var (term, group) = block.Sum;
            if (!block.Sum.IsVector)
            {
                var belongs = group is not { } within || Term.Option(within).Evaluate(steps) == 1;
                ring.Write(element, block.Start, belongs ? term.Evaluate(steps) : 0);
            }
            else if ((term.Other ?? term.Given) is not null)
            {
                var (from, length, weight) = (StartOfSteps(layout, term.Field), block.Length, term.Factor(steps));
                for (var i = 0; i < length; i++)
                {
                    ring.Write(element, block.Start + i, ring.Read(element, from + i) * weight);
                }
            }
        }
    }
}

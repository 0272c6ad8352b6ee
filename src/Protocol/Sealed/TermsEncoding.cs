using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Sealed;

/// <summary>
/// The one byte string that stands for a set of terms, however their JSON was spelled or ordered. Every part carries
/// its length or a presence byte, so different terms never share an encoding. docs/sealed.md is the specification.
/// </summary>
internal sealed class TermsEncoding
{
    private readonly ArrayBufferWriter<byte> _bytes = new();

    private TermsEncoding()
    {
    }

    public static ReadOnlySpan<byte> Of(SealedTerms terms)
    {
        var encoding = new TermsEncoding();
        encoding.Terms(terms);
        return encoding._bytes.WrittenSpan;
    }

    /// <param name="members">What a series' terms hold besides those common to its sessions.</param>
    public static ReadOnlySpan<byte> OfSeries(SealedTerms common, IReadOnlyList<(string Path, string Value)> members)
    {
        var encoding = new TermsEncoding();
        encoding.Text("BlindMean series");
        encoding.Terms(common);
        encoding.List(members, encoding.Member);
        return encoding._bytes.WrittenSpan;
    }

    private void Terms(SealedTerms terms)
    {
        Text("BlindMean terms");
        Count(terms.Version);
        Text(terms.Session);
        Optional(terms.Name, Text);
        List([.. terms.Fields.OrderBy(field => field.Key, StringComparer.Ordinal)], Field);
        Count(terms.AgentCount);
        Count(terms.Tolerate);
        Count(terms.MinAgents);
        List(terms.Helpers, Text);
        Optional(terms.Agents, agents => List(agents, Text));
        Optional(terms.Edges, ends => List(ends, Count));
        List(terms.PinnedKeys, pin =>
        {
            Count(pin.Index);
            Text(pin.PublicKey);
        });
        if (terms.Version > 1)
        {
            List(TermsAdditions.Of(terms), Member);
        }
    }

    private void Member((string Path, string Value) member)
    {
        Text(member.Path);
        Text(member.Value);
    }

    private void Field(KeyValuePair<string, FieldSpec> named)
    {
        var (name, field) = named;
        Text(name);
        Keyword(field.Type);
        Optional(field.Min?.ToString(), Text);
        Optional(field.Max?.ToString(), Text);
        Optional(field.Decimals);
        Optional(field.Statistics, statistics => List(statistics, Keyword));
        Optional(field.Buckets, edges => List(edges, edge => Text(edge.ToString())));
        Optional(field.WeightBy, Text);
        Optional(field.RegressOn, Text);
        Optional(field.GroupBy, Text);
        Optional(field.Options, options => List(options, Text));
        Optional(field.Length);
    }

    private void Count(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(_bytes.GetSpan(4), value);
        _bytes.Advance(4);
    }

    private void Text(string text)
    {
        Count(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, _bytes);
    }

    private void Keyword<T>(T value) where T : struct, Enum => Text(JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));

    private void List<T>(IReadOnlyList<T> items, Action<T> write)
    {
        Count(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private void Optional(int? value)
    {
        if (Presence(value is not null))
        {
            Count(value!.Value);
        }
    }

    private void Optional<T>(T? value, Action<T> write) where T : class
    {
        if (Presence(value is not null))
        {
            write(value!);
        }
    }

    private bool Presence(bool present)
    {
        _bytes.Write([present ? (byte)1 : (byte)0]);
        return present;
    }
}

using System.Text;
using BlindMean.Contracts;

namespace BlindMean.Protocol;

/// <summary>Gathers what is wrong with a request or a file, so that one reply can list it all.</summary>
public sealed class Faults
{
    public const int MaxListed = 100;

    private readonly List<Fault> _listed = [];

    /// <summary>Every fault added, including those past <see cref="MaxListed"/>.</summary>
    public int Count { get; private set; }

    public IReadOnlyList<Fault> Listed => _listed;

    /// <summary>Text that a user chose, made safe to show inside a message: quoted, on one line and short.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("'");
        foreach (var rune in text.EnumerateRunes())
        {
            if (quoted.Length > 60)
            {
                quoted.Append('…');
                break;
            }

            quoted.Append(Names.Printable(rune));
        }

        return quoted.Append('\'').ToString();
    }

    public void Add(FaultCode code, string place, string message, string fix) => Add(new Fault(code, place, message, fix));

    public void Add(Fault fault)
    {
        if (Count++ < MaxListed)
        {
            _listed.Add(fault);
        }
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new RefusedException(_listed, Count);
        }
    }
}

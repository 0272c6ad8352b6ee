using System.Numerics;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release;

/// <summary>The sum of the inputs, read by term: over everyone, or within one group.</summary>
internal sealed class Totals(Layout layout, byte[] total, int included, Group? group = null)
{
    public Layout Layout => layout;

    /// <summary>The inputs that these sums cover. For a group it is read from the total, so check that lane first.</summary>
    public int Count => group is { } within ? (int)Lane(layout[new Sum(Term.Option(within))].Start) : included;

    /// <summary>Σ h, in steps.</summary>
    public BigInteger this[Term term] => Lane(StartOf(term));

    public Totals Within(Group? scope) => new(layout, total, included, scope);

    public bool Has(Term term) => layout.Has(new Sum(term, group));

    public int StartOf(Term term) => layout[new Sum(term, group)].Start;

    public UInt128 Lane(int lane) => layout.Ring.Read(total, lane);

    /// <summary>The sum of a number field, in its units.</summary>
    public BigInteger UnitsOf(Field field) => this[Term.Value(field)] + (Count * (BigInteger)field.Grid.Min);

    /// <summary>n Σxy − Σx Σy, which is n(n − 1) times the sample covariance. Shifting by the minimum does not change it.</summary>
    public BigInteger Spread(Field x, Field y) =>
        (Count * this[x == y ? Term.Square(x) : Term.Product(x, y)]) - (this[Term.Value(x)] * this[Term.Value(y)]);
}

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// A form's answer to who adds how much noise. Whatever coalition the form withstands, the agents outside it must add σ² or
/// more between them.
/// </summary>
internal abstract class NoiseSplit
{
    /// <summary>Ends the sentence on what the noise does, with whom it relies on.</summary>
    public abstract string Proviso { get; }

    /// <summary>The most colluders who cannot take out enough noise to matter, if their number matters.</summary>
    public virtual int? Withstands => null;

    /// <returns>False after adding faults, if the form cannot keep the guarantee for this spec.</returns>
    public virtual bool Check(Faults faults) => true;

    public abstract bool Adds(int agent);

    /// <summary>Each agent that adds noise adds σ² divided by this. It never falls as more join.</summary>
    /// <param name="joined">The participants on the roster at the close.</param>
    public abstract int Parts(int joined);

    /// <summary>How many agents' noise is in a total of so many inputs.</summary>
    public abstract int Adders(int included);
}

namespace BlindMean.Service.Tests.Harness;

/// <summary>Stands for a grain whose records a test reads or writes without a silo. It cannot be called.</summary>
internal sealed class RecordOwner(string kind, string key)
    : GrainReference(
        new GrainReferenceShared(GrainType.Create(kind), default, 0, null, default, null, null, null),
        IdSpan.Create(key));

namespace SparseSimplex.Numerics.Algebra;

/// <summary>
/// Records whether the backend's library computes anything for some work, on whichever threads that work runs.
/// Small operands never reach the library, so naming it is no sign that it ran.
/// </summary>
internal sealed class BackendUse : IDisposable
{
    private static readonly AsyncLocal<BackendUse?> Innermost = new();

    private readonly BackendUse? outer = Innermost.Value;
    private readonly BackendSlot slot;
    private volatile bool wasCalled;

    /// <summary>Watches the calling thread's work until it is disposed.</summary>
    public BackendUse(BackendSlot slot)
    {
        this.slot = slot;
        Innermost.Value = this;
    }

    /// <summary>The managed backend is the code that does all other work too.</summary>
    public bool IsUsed => wasCalled || slot.Backend.Library is null;

    public static void Record()
    {
        for (var use = Innermost.Value; use is { wasCalled: false }; use = use.outer)
        {
            use.wasCalled = true;
        }
    }

    public void Dispose() => Innermost.Value = outer;
}

using System.Buffers;
using System.IO.MemoryMappedFiles;

namespace SparseSimplex.Numerics.Algebra;

/// <summary>Numbers in a view of a mapped file. Once disposed it refuses all use, since the view may be gone.</summary>
internal sealed unsafe class MappedNumbers : MemoryManager<double>
{
    private readonly int length;
    private double* start;

    public MappedNumbers(MemoryMappedViewAccessor view, long offset, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset + ((long)length * sizeof(double)), view.Capacity);
        start = (double*)(view.SafeMemoryMappedViewHandle.DangerousGetHandle() + view.PointerOffset + offset);
        this.length = length;
    }

    public override Span<double> GetSpan()
    {
        ObjectDisposedException.ThrowIf(start is null, this);
        return new(start, length);
    }

    public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) => start = null;
}

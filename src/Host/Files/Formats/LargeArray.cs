using System.Runtime.InteropServices;

namespace SparseSimplex.Files.Formats;

/// <summary>Room for a file's numbers.</summary>
internal static class LargeArray
{
    private const int HugePage = 1 << 21;
    private const int AdviseHugePages = 14;

    /// <summary>
    /// An array whose entries are not set. On Linux a large one asks for huge pages: first touching so many small ones
    /// takes several times as long as the reading.
    /// </summary>
    public static double[] Of(int length)
    {
        bool isLarge = length >= HugePage && OperatingSystem.IsLinux();
        double[] values = GC.AllocateUninitializedArray<double>(length);
        if (isLarge && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address))
        {
            // It is only advice, so neither a refusal nor a later move of the array does harm.
            var handle = GCHandle.Alloc(values, GCHandleType.Pinned);
            nint start = (handle.AddrOfPinnedObject() + HugePage - 1) & -HugePage;
            nint end = (handle.AddrOfPinnedObject() + ((nint)length * sizeof(double))) & -HugePage;
            _ = Marshal.GetDelegateForFunctionPointer<Advise>(address)(start, end - start, AdviseHugePages);
            handle.Free();
        }

        return values;
    }

    private delegate int Advise(nint start, nint length, int advice);
}

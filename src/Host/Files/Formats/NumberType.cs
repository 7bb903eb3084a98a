using System.Numerics;
using System.Runtime.InteropServices;

namespace SparseSimplex.Files.Formats;

/// <summary>How a binary file stores a number.</summary>
/// <param name="Kind">As in NumPy: f for floating point, i for signed and u for unsigned integers.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="BigEndian">Whether the highest byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian)
{
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    /// <summary>Reads as many numbers as <paramref name="values"/> has room for.</summary>
    /// <exception cref="EndOfStreamException">The stream ends first.</exception>
    public void Read(Stream stream, Span<double> values)
    {
        if (this is ('f', 8, false) && BitConverter.IsLittleEndian && values.Length < int.MaxValue / Size)
        {
            stream.ReadExactly(MemoryMarshal.AsBytes(values));
            return;
        }

        const int Chunk = 1 << 15;
        byte[] buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(Chunk * Size);
        for (; !values.IsEmpty; values = values[Math.Min(Chunk, values.Length)..])
        {
            var bytes = buffer.AsSpan(0, Math.Min(Chunk, values.Length) * Size);
            stream.ReadExactly(bytes);
            Decode(bytes, values);
        }

        System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void Widen<T>(Span<byte> bytes, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < numbers.Length; i++)
        {
            values[i] = double.CreateTruncating(numbers[i]);
        }
    }

    private void Decode(Span<byte> bytes, Span<double> values)
    {
        for (int start = 0; start < bytes.Length && BigEndian == BitConverter.IsLittleEndian; start += Size)
        {
            bytes.Slice(start, Size).Reverse();
        }

        switch (Kind, Size)
        {
            case ('f', 8):
                MemoryMarshal.Cast<byte, double>(bytes).CopyTo(values);
                break;
            case ('f', 4):
                Widen<float>(bytes, values);
                break;
            case ('f', 2):
                Widen<Half>(bytes, values);
                break;
            case ('i', 8):
                Widen<long>(bytes, values);
                break;
            case ('i', 4):
                Widen<int>(bytes, values);
                break;
            case ('i', 2):
                Widen<short>(bytes, values);
                break;
            case ('i', 1):
                Widen<sbyte>(bytes, values);
                break;
            case ('u', 8):
                Widen<ulong>(bytes, values);
                break;
            case ('u', 4):
                Widen<uint>(bytes, values);
                break;
            case ('u', 2):
                Widen<ushort>(bytes, values);
                break;
            default:
                Widen<byte>(bytes, values);
                break;
        }
    }
}

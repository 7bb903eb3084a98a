using System.IO.Compression;
using System.Text;
using SparseSimplex.Tables;

namespace SparseSimplex.Formats;

/// <summary>A real numeric array of a MAT-file, with the first index varying fastest.</summary>
internal sealed record MatArray(string Name, int[] Shape, Func<double[]> Read)
{
    public override string ToString() => $"{Name} ({string.Join(" × ", Shape)})";
}

/// <summary>Reads MATLAB's level 5 format, which is what <c>save -v6</c> and <c>-v7</c> write. Cells, structures and sparse arrays are passed over unread.</summary>
internal sealed class MatFile
{
    private const int HeaderSize = 128, Matrix = 14, Compressed = 15, FirstNumericClass = 6, LastNumericClass = 15, ComplexFlag = 0x800;
    private const int MostAxes = 32, LongestName = 4096;

    /// <summary>Deflate packs at most this many bytes into one.</summary>
    private const int BestCompression = 1032;

    private readonly Stream file;
    private readonly string source;
    private readonly bool bigEndian;

    public MatFile(Stream file, string source)
    {
        (this.file, this.source) = (file, source);
        var header = new byte[HeaderSize];
        file.Position = 0;
        file.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false);
        bigEndian = header[126] == 'M';
        if (header[126] + header[127] != 'M' + 'I' || header[bigEndian ? 124 : 125] != 1)
        {
            throw new InvalidInputException($"{source} is {(header.AsSpan().StartsWith("MATLAB 7.3"u8) ? "a version 7.3 MAT-file, which is HDF5" : "not a level 5 MAT-file")}. In MATLAB, load it and save it again with save('name.mat', '-v7').");
        }

        Arrays = Guard(Scan);
    }

    public List<MatArray> Arrays { get; }

    public static bool Starts(Stream stream) => InputFile.StartsWith(stream, "MATLAB 5.0 MAT"u8) || InputFile.StartsWith(stream, "MATLAB 7.3 MAT"u8);

    /// <summary>The named array; or the only matrix, or else the only vector.</summary>
    public MatArray Pick(string? name)
    {
        int mostAxes = Arrays.Select(array => Math.Min(2, array.Shape.Count(length => length > 1))).DefaultIfEmpty().Max();
        return Arrays.FindAll(array => name is null ? array.Shape.Count(length => length > 1) >= mostAxes : array.Name == name) is [var only]
            ? only
            : throw new InvalidInputException(Arrays.Count == 0
                ? $"{source} holds no full array of real numbers."
                : $"{source} {(name is null ? "holds several arrays" : $"has no full array of real numbers named {name}")}. Pick one as in {source}:{Arrays[0].Name}, among {Naming.List(Arrays.Select(array => $"{array}"))}.");
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            throw new InvalidInputException($"{source} is damaged or cut short.", fault);
        }
    }

    private List<MatArray> Scan()
    {
        var arrays = new List<MatArray>();
        for (long next = HeaderSize; next + 8 <= file.Length;)
        {
            long start = file.Position = next;
            var (type, length, _) = Tag(file);
            next += 8 + length;
            if (next > file.Length)
            {
                throw new EndOfStreamException();
            }

            Stream Open()
            {
                file.Position = start + (type == Compressed ? 8 : 0);
                return type == Compressed ? new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
            }

            if (type is Matrix or Compressed && Describe(Open()) is var (name, shape))
            {
                arrays.Add(new MatArray(name, shape, () => Guard(() => Numbers(Open(), type == Compressed ? BestCompression * length : length))));
            }
        }

        return arrays;
    }

    // A tag is a type and a length in four bytes each. Data of up to four bytes may share it, with two bytes for each.
    private (int Type, long Length, int Padding) Tag(Stream stream)
    {
        long first = Integers(stream, 1)[0], length = first >> 16 == 0 ? Integers(stream, 1)[0] : first >> 16;
        return ((int)(first & 0xFFFF), length, (int)(first >> 16 == 0 ? -length & 7 : -length & 3));
    }

    private long[] Integers(Stream stream, int count)
    {
        var values = new double[count];
        new NumberType('u', 4, bigEndian).Read(stream, values);
        return Array.ConvertAll(values, value => (long)value);
    }

    /// <summary>Reads up to an array's numbers. Null for anything but a full array of real ones.</summary>
    private (string Name, int[] Shape)? Describe(Stream stream)
    {
        if (Tag(stream) is not (Matrix, > 0, _) || Tag(stream).Length != 8 || Integers(stream, 2)[0] is var flags && ((flags & 0xFF) is < FirstNumericClass or > LastNumericClass || (flags & ComplexFlag) != 0))
        {
            return null;
        }

        var axes = Tag(stream);
        long[] shape = axes.Length is >= 8 and <= 4 * MostAxes ? Integers(stream, (int)(axes.Length + axes.Padding) / 4)[..(int)(axes.Length / 4)] : throw new InvalidDataException();
        var text = Tag(stream);
        var name = new byte[text.Length <= LongestName ? text.Length + text.Padding : throw new InvalidDataException()];
        stream.ReadExactly(name);
        return shape.Contains(0) || text.Length == 0 ? null
            : shape.Max() > int.MaxValue ? throw new InvalidDataException()
            : (Encoding.Latin1.GetString(name, 0, (int)text.Length), [.. shape.Select(length => (int)length)]);
    }

    // The numbers may be stored in a narrower type than the array's class.
    private double[] Numbers(Stream stream, long mostBytes)
    {
        var (name, shape) = Describe(stream) ?? throw new InvalidDataException();
        double cells = shape.Aggregate(1.0, (product, length) => product * length);
        Table.CheckSize($"{source}:{name}", cells);
        var (code, length, _) = Tag(stream);
        var (kind, size) = code switch
        {
            1 or 2 => (code == 1 ? 'i' : 'u', 1),
            3 or 4 => (code == 3 ? 'i' : 'u', 2),
            5 or 6 => (code == 5 ? 'i' : 'u', 4),
            12 or 13 => (code == 12 ? 'i' : 'u', 8),
            7 or 9 => ('f', code == 7 ? 4 : 8),
            _ => throw new InvalidDataException(),
        };
        var values = GC.AllocateUninitializedArray<double>(length == cells * size && length <= mostBytes ? (int)cells : throw new InvalidDataException());
        new NumberType(kind, size, bigEndian).Read(stream, values);
        return values;
    }
}

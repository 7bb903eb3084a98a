using System.Globalization;
using System.Text.RegularExpressions;
using SparseSimplex.Tables;

namespace SparseSimplex.Formats;

/// <summary>The text header of an ENVI image, and the flat binary file that it describes.</summary>
internal sealed partial class EnviHeader
{
    private const int LongestHeader = 1 << 24;

    private static readonly string[] DataExtensions = ["", ".img", ".dat", ".raw", ".bin", ".bsq", ".bil", ".bip", ".IMG", ".DAT"];

    private readonly Dictionary<string, string> fields = [];
    private readonly string source;

    private EnviHeader(string source, string dataPath)
    {
        (this.source, DataPath) = (source, dataPath);
        using var stream = InputFile.Open(source);
        using var reader = stream.Length <= LongestHeader ? InputFile.Decode(stream, source, new ReadOptions())() : throw Fault($"is longer than the limit of {LongestHeader:N0} bytes for a header");
        string text = reader.ReadToEnd().ReplaceLineEndings("\n");
        if (text.Any(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter) && letter is not ('\0' or '\u001A')))
        {
            // They could hide a key, whose default would then be taken in silence.
            throw Fault("holds control characters, such as a terminal's colour codes. Remove them");
        }

        foreach (Match field in Field().Matches(text.TrimStart().StartsWith("ENVI", StringComparison.Ordinal) ? text : throw Fault("does not start with ENVI")))
        {
            fields[string.Concat(field.Groups[1].Value.Where(letter => !char.IsWhiteSpace(letter))).ToLowerInvariant()] = field.Groups[2].Value.Trim().Trim('{', '}');
        }

        (Samples, Lines, Bands, Offset) = (Whole("samples", 1), Whole("lines", 1), Whole("bands", 1), Whole("header offset", 0, 0));
        var (kind, size) = Whole("data type", 1) switch
        {
            1 => ('u', 1),
            2 => ('i', 2),
            3 => ('i', 4),
            4 => ('f', 4),
            5 => ('f', 8),
            12 => ('u', 2),
            13 => ('u', 4),
            14 => ('i', 8),
            15 => ('u', 8),
            var other => throw Fault($"has data type {other}, which is not a real number type"),
        };
        Type = new NumberType(kind, size, Whole("byte order", 0, size == 1 ? 0 : null) == 1);
        Strides = fields.GetValueOrDefault("interleave")?.ToLowerInvariant() switch
        {
            "bsq" => (Samples, 1, (long)Samples * Lines),
            "bil" => ((long)Samples * Bands, 1, Samples),
            "bip" => ((long)Samples * Bands, Bands, 1),
            _ => throw Fault("needs interleave = bsq, bil or bip"),
        };
        double needed = Offset + ((double)Samples * Lines * Bands * size);
        if (Number("file compression") is not (null or 0) || new FileInfo(dataPath).Length < needed)
        {
            throw Fault($"describes {needed:N0} bytes, and {dataPath} has {new FileInfo(dataPath).Length:N0}. It is cut short or compressed");
        }
    }

    public string DataPath { get; }

    public int Samples { get; }

    public int Lines { get; }

    public int Bands { get; }

    public int Offset { get; }

    public NumberType Type { get; }

    /// <summary>How many numbers apart two lines, two samples and two bands are.</summary>
    public (long Line, long Sample, long Band) Strides { get; }

    /// <summary>The header and the data of the image that either file names, or null if it is no ENVI image.</summary>
    public static (string Header, string Data)? Locate(string path)
    {
        if (!path.EndsWith(".hdr", StringComparison.OrdinalIgnoreCase))
        {
            bool isOwnFormat = Path.GetExtension(path).ToLowerInvariant() is ".npy" or ".mat" or ".csv" or ".xlsx";
            return !isOwnFormat && File.Exists(path) && Array.Find([path + ".hdr", Path.ChangeExtension(path, ".hdr"), Path.ChangeExtension(path, ".HDR")], File.Exists) is { } header ? (header, path) : null;
        }

        return !File.Exists(path) ? null
            : (path, DataExtensions.Select(extension => path[..^4] + extension).FirstOrDefault(File.Exists) ?? throw new InvalidInputException($"{path} has no data file beside it, such as {path[..^4]}.img."));
    }

    public static EnviHeader? Find(string path) => Locate(path) is var (header, data) ? new EnviHeader(header, data) : null;

    public double? Number(string key) => List(key) switch
    {
        null => null,
        [var number] => number,
        _ => throw Fault($"needs one number for {key}"),
    };

    public double[]? List(string key) => fields.GetValueOrDefault(key.Replace(" ", "", StringComparison.Ordinal))?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Select(text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : throw Fault($"has '{text}' for {key}, which is not a number")).ToArray();

    public InvalidInputException Fault(string what) => new($"{source} {what}.");

    private int Whole(string key, int minimum, int? absent = null) => (Number(key) ?? absent) is { } number && double.IsInteger(number) && number >= minimum && number <= int.MaxValue
        ? (int)number
        : throw Fault($"needs a whole number from {minimum} to {int.MaxValue:N0} for {key}");

    // A value in braces may run over lines. A comment starts its line with a semicolon.
    [GeneratedRegex(@"^([^;=\n]+)=[ \t]*(\{[^{}]*\}|[^\n]*)", RegexOptions.Multiline)]
    private static partial Regex Field();
}

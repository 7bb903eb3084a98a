using System.Text.Json;
using SparseSimplex.Tables;

namespace SparseSimplex.Tomography;

/// <summary>Reads counts in the form {"XZ": {"00": 12}}.</summary>
internal static class JsonCounts
{
    private const int Deepest = 8;

    /// <summary>Whether the first byte that is no blank or byte-order mark opens JSON.</summary>
    public static bool StartsWithObject(Stream stream)
    {
        int first;
        while ((first = stream.ReadByte()) is (>= 0 and <= ' ') or 0xEF or 0xBB or 0xBF or 0xFE or 0xFF)
        {
        }

        stream.Position = 0;
        return first is '{' or '[' or '/';
    }

    public static MeasurementFile Read(Stream stream, string path, bool reverseBits, ReadOptions options)
    {
        const string Shape = """JSON counts look like {"XZ": {"00": 12}}""";
        using var text = InputFile.Decode(stream, path, options)();
        var tally = new CountTally(path, reverseBits);
        try
        {
            using var document = JsonDocument.Parse(text.ReadToEnd(), new JsonDocumentOptions { MaxDepth = Deepest, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            foreach (var basis in Fields(document.RootElement, () => $"{path}: {Shape}."))
            {
                string Place() => $"{path}, basis {basis.Name}";
                tally.Open(basis.Name, Place);
                foreach (var outcome in Fields(basis.Value, () => $"{Place()}: {Shape}."))
                {
                    tally.Add(
                        basis.Name,
                        outcome.Name,
                        outcome.Value.ValueKind == JsonValueKind.Number && outcome.Value.TryGetDouble(out double count) && count is >= 0 and < 1e100
                            ? count
                            : throw new InvalidInputException($"{Place()}, outcome {outcome.Name}: {outcome.Value.GetRawText()} is not a count."),
                        Place);
                }
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new InvalidInputException($"{path}{(fault is JsonException { LineNumber: { } line } ? $", line {line + 1}" : "")}: not valid JSON. {fault.Message.Split(" LineNumber")[0]}", fault);
        }

        return tally.ToFile(options.Note);
    }

    private static JsonElement.ObjectEnumerator Fields(JsonElement element, Func<string> otherwise) =>
        element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : throw new InvalidInputException(otherwise());
}

using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace SparseSimplex.Plugins.Python;

/// <summary>
/// A message to or from Python: two lengths of eight bytes, a JSON object, and numbers as they are in memory. The
/// package's <c>_rival.py</c> has the other end.
/// </summary>
internal sealed record Packet(JsonElement Fields, double[] Numbers)
{
    private const int Lengths = 2 * sizeof(long);

    /// <summary>Numbers up to so many are sent with the text in one write, which wakes the reader only once.</summary>
    private const int MostJoined = 1 << 12;

    /// <summary>Null at the end of the stream.</summary>
    public static Packet? Read(Stream stream)
    {
        try
        {
            Span<byte> lengths = stackalloc byte[Lengths];
            stream.ReadExactly(lengths);
            var text = new byte[BinaryPrimitives.ReadInt64LittleEndian(lengths)];
            var numbers = new double[BinaryPrimitives.ReadInt64LittleEndian(lengths[sizeof(long)..])];
            stream.ReadExactly(text);
            stream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
            return new Packet(JsonElement.Parse(text), numbers);
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }

    /// <param name="stream">Where to write.</param>
    /// <param name="fields">Writes the object's fields. It may add to the numbers.</param>
    /// <param name="parts">The numbers.</param>
    public static void Write(
        Stream stream,
        Action<Utf8JsonWriter> fields,
        params IReadOnlyList<ReadOnlyMemory<double>> parts
    )
    {
        const int Chunk = 1 << 24;
        var buffer = new ArrayBufferWriter<byte>(1 << 14);
        buffer.Write(stackalloc byte[Lengths]);
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            fields(json);
            json.WriteEndObject();
        }

        long count = parts.Sum(part => (long)part.Length);
        var lengths = MemoryMarshal.AsMemory(buffer.WrittenMemory).Span;
        BinaryPrimitives.WriteInt64LittleEndian(lengths, buffer.WrittenCount - Lengths);
        BinaryPrimitives.WriteInt64LittleEndian(lengths[sizeof(long)..], count);
        foreach (var part in count <= MostJoined ? parts : [])
        {
            buffer.Write(MemoryMarshal.AsBytes(part.Span));
        }

        stream.Write(buffer.WrittenSpan);
        foreach (var part in count <= MostJoined ? [] : parts)
        {
            for (int start = 0; start < part.Length; start += Math.Min(Chunk, part.Length - start))
            {
                stream.Write(MemoryMarshal.AsBytes(part.Span.Slice(start, Math.Min(Chunk, part.Length - start))));
            }
        }

        stream.Flush();
    }

    public string? Text(string name) => Fields.TryGetProperty(name, out var value) ? value.GetString() : null;
}

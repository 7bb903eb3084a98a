namespace SparseSimplex.Files.Output;

/// <summary>
/// A file to write. It is checked before any work is done, and replaced only once its new content is whole.
/// </summary>
internal sealed class OutputFile
{
    private readonly string target;

    /// <param name="path">As the user gave it.</param>
    /// <param name="option">The option that gave it.</param>
    /// <param name="extensions">The formats on offer.</param>
    /// <param name="inputs">The files that this run reads.</param>
    public OutputFile(string path, string option, string[] extensions, IEnumerable<string> inputs)
    {
        Extension = Path.GetExtension(path).ToLowerInvariant();
        if (!extensions.Contains(Extension))
        {
            throw new InvalidInputException(
                $"{option} {path}: the name must end in {string.Join(" or ", extensions)}."
            );
        }

        target = RealPath(path);
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        string? fault = target switch
        {
            _ when !Directory.Exists(Path.GetDirectoryName(target)) => "its folder does not exist",
            _ when Directory.Exists(target) => "that is a folder",
            _ when inputs.Where(File.Exists).Select(RealPath).Contains(target, comparer) =>
                "that is an input of this run. Choose another name",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InvalidInputException($"{option} {path}: {fault}.");
        }

        try
        {
            TemporaryFile.Probe(Path.GetDirectoryName(target)!);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(
                $"{option} {path}: its folder cannot be written: {TemporaryFile.Reason(failure)}.",
                failure
            );
        }
    }

    public string Extension { get; }

    public static void Replace(string path, Action<Stream> write)
    {
        using var temporary = new TemporaryFile(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (var stream = temporary.Create())
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary.Path, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{path} could not be written, and is as it was: {failure.Message.Replace(temporary.Path, path, StringComparison.Ordinal)}",
                failure
            );
        }
    }

    public bool IsSameAs(OutputFile? other) => other?.target == target;

    public void Write(Action<Stream> write) => Replace(target, write);

    /// <summary>The path with every link in it followed.</summary>
    public static string RealPath(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is not null)
        {
            return RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }

        return file.DirectoryName is { } folder ? Path.Combine(RealPath(folder), file.Name) : file.FullName;
    }
}

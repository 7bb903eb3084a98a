using SparseSimplex.Files;
using SparseSimplex.Files.Alignment;
using SparseSimplex.Files.Roles;
using SparseSimplex.Files.Tables;
using SparseSimplex.Jobs.Batches;

namespace SparseSimplex.Jobs.Unmixing;

/// <summary><c>simplex unmix</c>: pairs the bands of a cube with those of a library of spectra.</summary>
internal static class Scene
{
    private const long MostLineValues = 1L << 28;

    public static BatchJob Read(
        DataSource cubeSource,
        DataSource librarySource,
        double? scale,
        int? bandAxis,
        JobOptions options
    )
    {
        var read = options.Read;
        var table = BandsAcross.WithHeader(TableReader.Read(librarySource, read), read);
        var request = new Request(Subject.Spectra)
        {
            Ignored = [.. options.Ignored.Where(name => table.Header is not null && table.IndexOf(name) >= 0)],
        };
        string[] others = [.. options.Ignored.Except(request.Ignored)];
        var cube = Cube.Open(
            cubeSource,
            scale,
            request with
            {
                Expected = FramePair.Glimpse(table, null, request, read),
                Ignored = others,
            },
            read
        );
        try
        {
            var expected = Array.Find(cube.Labels, labels => labels?.Kind == LabelKind.Wavelength) ?? cube.Labels[0];
            var library = BandsAcross.WithoutOtherColumns(
                new FrameBuilder(request with { Expected = expected }, read).Select(table),
                read
            );
            var orientation = Orientation.Find(
                cube,
                library,
                bandAxis,
                new ArrayLayouts(cubeSource, librarySource),
                read
            );
            if (orientation.IsByRows)
            {
                read.Note($"{library.Source}: each row was taken for a spectrum.");
                library = library.Transpose(BandsAcross.Labels(library));
            }

            library = library.SelectColumns(Naming.Without(library.Names, others.Except(cube.Ignored), library.Source));
            var pixels = cube.Along(orientation.Axis) with
            {
                ZeroIsNoData = true,
                Codes = read.Codes,
                File = cube.File,
            };
            pixels = pixels with
            {
                Calibration = pixels.Calibration with { Scale = scale ?? pixels.Calibration.Scale },
            };
            if ((long)pixels.Samples * pixels.Length > MostLineValues)
            {
                throw new InvalidInputException(
                    $"{cube.Source} has {(long)pixels.Samples * pixels.Length:N0} numbers in one line of pixels, and the limit is {MostLineValues:N0}."
                );
            }

            var bands = new Side(cube.Source, pixels.Length, cube.Labels[orientation.Axis]) { Wanted = pixels.Kept };
            var gaps = new FrameBuilder(
                request,
                orientation.IsByRows ? read with { Missing = Transposed(read.Missing) } : read
            );
            var design = Match(library, bands, pixels, gaps, read);
            options.RequireRange(design.Frame, areResponses: false);
            pixels = pixels with { Kept = design.Targets.Length < pixels.Length ? design.Targets : null };
            return new BatchJob(
                new Observations(design.Frame.Rows, design.Frame.Values),
                design.Frame.Names,
                pixels,
                options
            )
            {
                ExpectsLikeScales = true,
                Interpret = outcome => new UnmixResult(outcome),
            };
        }
        catch
        {
            cube.File?.Dispose();
            throw;
        }
    }

    private static MatchedDesign Match(
        Frame library,
        Side bands,
        Targets pixels,
        FrameBuilder gaps,
        ReadOptions options
    )
    {
        string Name(int band) => $"band {bands.Labels?.Text(band) ?? $"{band + 1}"}";
        var dead = DeadBands.Find(pixels);
        var alive = bands with { Wanted = [.. bands.WantedRows.Except(dead.Empty)] };
        if (dead.Empty.Count > 0)
        {
            options.Note(
                $"{bands.Source}: left out for having no value in any pixel: {Naming.List(dead.Empty.Select(Name))}."
            );
        }

        var matches = new RowMatcher(Side.Of(library), alive, options).Match() ?? ByPosition(library, bands, options);
        matches.RemoveAll(match => dead.Empty.Contains(match.Target));

        // No mixture of spectra that are all above zero stays at or below zero in every pixel of an image.
        bool IsBlind(RowMatch match) =>
            pixels.Image is not null
            && dead.Stuck.Contains(match.Target)
            && Enumerable.Range(0, library.Columns).All(spectrum => library[match.Rows[0], spectrum] > 0)
            && !options.Kept.Claim(Name(match.Target));
        if (matches.FindAll(IsBlind) is [_, ..] blind && blind.Count < matches.Count)
        {
            string[] names = [.. blind.Select(match => Name(match.Target))];
            options.Note(
                $"{bands.Source}: left out as dead, for one value of zero or less in every pixel: {Naming.List(names)}. If that is data, give --keep {Naming.Typed(names[0])}."
            );
            matches.RemoveAll(blind.Contains);
        }

        return MatchedDesign.Of(library, matches, gaps.Close);
    }

    /// <summary>The library may have all bands, or only the good ones.</summary>
    private static List<RowMatch> ByPosition(Frame library, Side bands, ReadOptions options)
    {
        int[] good = [.. bands.WantedRows];
        if (library.Rows != bands.Count && library.Rows != good.Length)
        {
            throw new InvalidInputException(
                $"{bands.Source} has {bands.Count} bands and {library.Source} has {library.Rows}, and their labels do not pair them."
            );
        }

        RowLabels?[] both = [library.Labels, bands.Labels];
        if (
            Array.FindAll(both, labels => labels?.Kind == LabelKind.Wavelength)
                is [{ Positions: [var first, .., var last] }]
            && !options.PairsByPosition
        )
        {
            var tell = first > last ? options.Warn : options.Note;
            tell(
                $"Only one of {library.Source} and {bands.Source} has wavelengths. The bands were paired by position, so the other's must {(first > last ? "fall" : "rise")} too."
            );
        }

        List<RowMatch> matches = [];
        foreach (int band in good)
        {
            matches.Add(RowMatch.Of(band, library.Rows == bands.Count ? band : matches.Count));
        }

        return matches;
    }

    /// <summary>The policy names the file's rows and columns.</summary>
    private static MissingPolicy Transposed(MissingPolicy policy) =>
        policy switch
        {
            MissingPolicy.DropRows => MissingPolicy.DropColumns,
            MissingPolicy.DropColumns => MissingPolicy.DropRows,
            _ => policy,
        };
}

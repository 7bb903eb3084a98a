using System.Text.Json;
using SparseSimplex.Files.Output;

namespace SparseSimplex.Authoring;

/// <summary>A new plugin project, and its author's next steps.</summary>
internal sealed class ProjectSummary(string id, string project, string folder, PluginKind kind) : HostResult
{
    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("id", id);
        json.WriteString("project", Path.Combine(folder, project + ".csproj"));
    }

    private protected override void Show(TextPage page)
    {
        var template = Template.Of(kind);
        string built = Path.Combine(folder, "plugin");
        page.Line(
            $"Wrote the {kind.ToString().ToLowerInvariant()} {id}. Put your {template.Part} into {Path.Combine(folder, project)}.cs, then:"
        );
        page.Line($"  dotnet build {folder} -c Release -o {built}");
        page.Line($"  simplex plugins check {built}");
        page.Line("  " + string.Format(null, template.Use, id, built));
    }
}

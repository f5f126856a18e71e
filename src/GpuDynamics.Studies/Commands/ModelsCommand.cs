namespace GpuDynamics.Studies;

internal sealed class ModelsCommand : Command
{
    public override string Name => "models";

    public override string Purpose => "List the built-in models, or print the file of one";

    public override IReadOnlyList<string> Examples => ["gpudyn models", "gpudyn models henon > my-map.model"];

    public override Operand Operand => new("NAME", "The model to print, which is a good start for your own; or an XPPAUT file to translate") { Required = false };

    public override IReadOnlyList<Setting> Settings => [Outputs.Json];

    internal override bool Run(Request request, Session session)
    {
        Model[] models = request.Operand is { } name ? [Model.Load(name)] : [.. Model.Catalog.Select(Model.FromCatalog)];
        Array.ForEach(models, session.WarnOf);
        if (request.Has(Outputs.Json))
        {
            session.Print(JsonOutput.Object(json => json.WriteObjects("models", models, model =>
            {
                json.WriteString("name", model.Name);
                json.WriteString("description", model.Description);
                json.WriteList("states", model.States, json.WriteStringValue);
                json.WriteList("parameters", model.Parameters, json.WriteStringValue);
                json.WriteList("sizes", model.Sizes, json.WriteStringValue);
                json.WriteList("groups", model.Groups, json.WriteStringValue);
                json.WriteList("noises", model.Noises, json.WriteStringValue);
                json.WriteString("text", model.Text);
            })));
        }
        else if (request.Operand is not null)
        {
            session.Print(models[0].Text.TrimEnd('\n'));
        }
        else
        {
            new Summary(session.Output).Table(
                ["model", "states", "description"],
                models.Select(model => (string[])[model.Name, string.Join(' ', model.StatesInBrief), model.Description]));
        }

        return true;
    }
}

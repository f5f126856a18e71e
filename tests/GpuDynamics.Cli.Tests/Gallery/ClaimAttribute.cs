namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>Marks the static method that asserts what a study of <c>examples/</c> is meant to show. It is given the study's panels.</summary>
/// <param name="study">The name of the study's file, without <c>.toml</c>.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ClaimAttribute(string study) : Attribute
{
    public string Study => study;

    /// <summary>The <c>--size</c> at which the study is run.</summary>
    public string Size { get; init; } = "40";
}

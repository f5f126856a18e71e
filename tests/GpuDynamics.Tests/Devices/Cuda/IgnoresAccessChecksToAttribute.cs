namespace System.Runtime.CompilerServices;

/// <summary>Lets an assembly use the internals of another. The runtime knows it by its name, but does not define it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName { get; } = assemblyName;
}

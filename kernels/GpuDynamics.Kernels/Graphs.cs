namespace GpuDynamics.Kernels;

internal static class Graphs
{
    /// <summary>Depth-first post-order of an acyclic graph, without recursion, so that depth costs no stack.</summary>
    public static List<T> OperandsFirst<T>(IEnumerable<T> roots, Func<T, IReadOnlyList<T>> operandsOf)
    {
        var order = new List<T>();
        var seen = new HashSet<T>();
        var path = new List<T>();
        var visited = new List<int>();
        foreach (T root in roots)
        {
            Enter(root);
            while (path.Count > 0)
            {
                IReadOnlyList<T> operands = operandsOf(path[^1]);
                if (visited[^1] < operands.Count)
                {
                    Enter(operands[visited[^1]++]);
                    continue;
                }

                order.Add(path[^1]);
                path.RemoveAt(path.Count - 1);
                visited.RemoveAt(visited.Count - 1);
            }
        }

        return order;

        void Enter(T node)
        {
            if (seen.Add(node))
            {
                path.Add(node);
                visited.Add(0);
            }
        }
    }
}

return new System.CommandLine.RootCommand("Dynamics of discrete-time maps").Parse(args).Invoke();

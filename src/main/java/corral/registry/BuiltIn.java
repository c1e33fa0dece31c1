package corral.registry;

import corral.plugin.Plugin;

/** A method that ships with Corral. It is found and named like any other plug-in. */
public interface BuiltIn extends Plugin {}

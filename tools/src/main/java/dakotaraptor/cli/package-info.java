/**
 * The {@code dakota} command. Each subcommand is one class, and flags that several of them take are mixins. Nothing
 * else in the project imports this package.
 */
@NullMarked
package dakotaraptor.cli;

import org.jspecify.annotations.NullMarked;

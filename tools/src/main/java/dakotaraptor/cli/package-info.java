/**
 * The {@code dakota} command. Each subcommand is one class, and flags that several of them take are mixins. Nothing
 * else in the project imports this package.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.cli;

import org.jspecify.annotations.NullMarked;

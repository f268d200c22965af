/** The benchmarks of {@code make bench}. They drive the built command from outside, and compile with the JDK alone. */
package dakotaraptor.bench;

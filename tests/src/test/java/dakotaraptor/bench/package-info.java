/** The benchmarks of {@code make bench}. They drive the built command from outside, and need only the JDK to compile. */
package dakotaraptor.bench;

/**
 * What {@code make grade} runs. It boots the kernel that was last built, in this JVM and under the virtual clock, once
 * for each test of a lab. It needs only {@code dakota.jar}. Internal: not part of the supported API.
 */
package dakotaraptor.grade;

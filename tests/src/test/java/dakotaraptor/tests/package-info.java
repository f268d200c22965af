/** End-to-end tests through the built command, comparisons with outside tools, and the rules of the architecture. */
package dakotaraptor.tests;

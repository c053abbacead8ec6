/** Failures that no view has shown, in words for the user. */
package sluice.failure;

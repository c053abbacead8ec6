/** Shared between the packages of this module. Not API. */
package sluice.auth.internal;

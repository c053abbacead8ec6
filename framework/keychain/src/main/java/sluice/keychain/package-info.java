/** A token store on the system's keychain. */
package sluice.keychain;

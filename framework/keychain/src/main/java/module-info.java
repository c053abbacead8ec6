/** Tokens in the system's keychain. */
@org.jspecify.annotations.NullMarked
module sluice.keychain {
    requires transitive sluice.okhttp;
    requires com.microsoft.credentialstorage;
    requires com.sun.jna;

    exports sluice.keychain;
}

/** Where the user is in an application, and has been. */
package sluice.navigation;

/** Server data, cached per argument, with tags, pages and optimistic patches. */
package sluice.query;

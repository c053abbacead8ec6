package sluice.server.tracker;

record Attachment(long id, long issue, String name, long size) {}

package sluice.jackson;

import sluice.json.Json;

/** Mappers as applications set them up. Neither has a module for times. */
enum Version {
    TWO,
    THREE;

    Json plain() {
        return plain(Json.standard());
    }

    Json plain(Json rest) {
        return this == TWO
                ? Jackson2.json(new com.fasterxml.jackson.databind.ObjectMapper(), rest)
                : Jackson3.json(new tools.jackson.databind.ObjectMapper(), rest);
    }

    Json snakeCase(Json rest) {
        return this == TWO
                ? Jackson2.json(
                        new com.fasterxml.jackson.databind.ObjectMapper()
                                .setPropertyNamingStrategy(
                                        com.fasterxml.jackson.databind.PropertyNamingStrategies.SNAKE_CASE),
                        rest)
                : Jackson3.json(
                        tools.jackson.databind.json.JsonMapper.builder()
                                .propertyNamingStrategy(tools.jackson.databind.PropertyNamingStrategies.SNAKE_CASE)
                                .build(),
                        rest);
    }
}

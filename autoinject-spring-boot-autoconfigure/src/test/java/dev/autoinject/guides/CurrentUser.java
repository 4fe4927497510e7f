package dev.autoinject.guides;

import dev.autoinject.ScopeValue;

@ScopeValue
public record CurrentUser(String name) {}

package dev.autoinject.guides;

import dev.autoinject.ScopeValue;

@ScopeValue(selectsDatabase = true)
public record Tenant(String id) {}

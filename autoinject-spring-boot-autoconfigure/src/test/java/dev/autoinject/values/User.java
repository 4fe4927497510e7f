package dev.autoinject.values;

import dev.autoinject.ScopeValue;

@ScopeValue
interface User {
    User ANN = new Member("ann");

    record Member(String name) implements User {}

    record Guest() implements User {}
}

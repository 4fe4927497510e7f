package dev.autoinject.guides;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.cache.interceptor.SimpleKeyGenerator;
import org.springframework.stereotype.Component;

@Component("tenantKeys")
record TenantKeys(ObjectProvider<Tenant> tenant) implements KeyGenerator {
    @Override
    public Object generate(Object target, Method method, @Nullable Object... arguments) {
        return new SimpleKey(tenant.getObject(), SimpleKeyGenerator.generateKey(arguments));
    }
}

package dev.autoinject.tenants;

import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;

@AutoConfigureMockMvc
class TransactionalMockMvcTest extends TransactionalMockMvcChecks {}

package dev.autoinject.tenants;

import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;

@AutoConfigureMockMvc
class TransactionalMockMvcTest extends TransactionalMockMvcChecks {}

package dev.autoinject.slice;

import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest(properties = "test.with=nothing-heavy")
class MvcSliceTest extends MvcSliceChecks {}

package dev.autoinject.slice;

import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest(properties = "test.with=nothing-heavy")
class MvcSliceTest extends MvcSliceChecks {}

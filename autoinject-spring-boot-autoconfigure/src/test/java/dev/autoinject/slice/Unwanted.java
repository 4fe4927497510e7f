package dev.autoinject.slice;

import dev.autoinject.Service;

@Service
public class Unwanted {}

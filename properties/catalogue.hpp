// Every property, once. `aam check`, `aam fuzz`, `aam list` and the test suite all read this.
#pragma once

#include "aam/properties/core/allocators.hpp"
#include "aam/properties/core/registry.hpp"
#include "aam/properties/scheme/generator/generators.hpp"

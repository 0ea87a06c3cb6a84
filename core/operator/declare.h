#pragma once

// Everything that a file of operator declarations needs.

#include "core/base/error.h"
#include "core/operator/call.h"
#include "core/operator/registry.h"

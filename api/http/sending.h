/* Hands an exchange's reply to libmicrohttpd, and feeds it the body as the client takes it. */
#pragma once

#include "api/http/exchange.h"

enum MHD_Result sending_start(Exchange *exchange);

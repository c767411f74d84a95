#!/usr/bin/env node
const { load, newCodeCaches, tuning } = require("../dist/load.cjs");

load("main").start(newCodeCaches, tuning);

#!/usr/bin/env node
const { load, newCodeCaches } = require("../dist/load.cjs");

load("main").start(newCodeCaches);

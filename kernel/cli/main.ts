#!/usr/bin/env node
// Users' scripts start the command line by this path.
import '../../cli/main.js';

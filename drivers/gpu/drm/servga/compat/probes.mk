# SPDX-License-Identifier: GPL-2.0-only
# Included by Kbuild: writes servga_probed.h from the probes in probes.c

servga-probes-c := $(dir $(lastword $(MAKEFILE_LIST)))probes.c
servga-probes := $(shell sed -n 's/^.ifdef PROBE_\(.*\)/compat\/\1.probed/p' $(servga-probes-c))

# The release is in the command so that another kernel is probed anew.
quiet_cmd_servga_probe = PROBE   $*
      cmd_servga_probe = $(CC) $(filter-out -Wp$(comma)% -Werror,$(c_flags)) -fsyntax-only \
			 -DPROBE_$* $< 2>/dev/null && has=1 || has=0; \
			 echo "$(pound)define SERVGA_HAS_$* $$has /* $(KERNELRELEASE) */" >$@

$(obj)/compat/%.probed: $(servga-probes-c) FORCE
	$(call if_changed,servga_probe)

$(obj)/servga_probed.h: $(addprefix $(obj)/,$(servga-probes))
	$(Q)cat $^ >$@

$(addprefix $(obj)/,$(filter-out $(servga-portable),$(servga-y))): $(obj)/servga_probed.h

targets += $(servga-probes)
clean-files += servga_probed.h

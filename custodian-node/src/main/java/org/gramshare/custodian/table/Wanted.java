package org.gramshare.custodian.table;

import java.util.Set;

/** The columns that are to be read to the table's end. */
interface Wanted {
  Wanted ALL = new All();

  boolean includes(String name);

  /** Whatever the table has. */
  record All() implements Wanted {
    @Override
    public boolean includes(String name) {
      return true;
    }
  }

  /** These and no others. */
  record Named(Set<String> names) implements Wanted {
    @Override
    public boolean includes(String name) {
      return names.contains(name);
    }
  }
}
